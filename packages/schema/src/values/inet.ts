// A leading zero is refused, since some parsers read it as octal.
const OCTET = /^(0|[1-9]\d{0,2})$/
const GROUP = /^[\da-f]{1,4}$/i
const LONGEST_ADDRESS = 45

function parseV4(text: string): number[] | undefined {
  const octets = text.split('.')
  const valid = octets.length === 4 && octets.every((octet) => OCTET.test(octet) && Number(octet) <= 255)
  return valid ? octets.map(Number) : undefined
}

function parseGroups(text: string, mayEndInV4: boolean): number[] | undefined {
  const groups = text === '' ? [] : text.split(':')
  const v4 = mayEndInV4 ? parseV4(groups.at(-1) ?? '') : undefined
  if (v4 !== undefined) groups.pop()
  if (!groups.every((group) => GROUP.test(group))) return undefined
  return [...groups.map((group) => parseInt(group, 16)).flatMap((group) => [group >> 8, group & 0xff]), ...(v4 ?? [])]
}

function parseV6(text: string): number[] | undefined {
  const [before = '', after, surplus] = text.split('::')
  const head = parseGroups(before, after === undefined)
  if (after === undefined) return head?.length === 16 ? head : undefined
  const tail = parseGroups(after, true)
  if (surplus !== undefined || head === undefined || tail === undefined) return undefined
  const zeros = 16 - head.length - tail.length
  return zeros >= 2 ? [...head, ...new Array<number>(zeros).fill(0), ...tail] : undefined
}

/** The 4 or 16 bytes of an address. */
export function parseInet(text: string): number[] | undefined {
  if (text.length > LONGEST_ADDRESS) return undefined
  return text.includes(':') ? parseV6(text) : parseV4(text)
}

/** IPv6 takes the form of RFC 5952. */
export function formatInet(bytes: readonly number[]): string {
  if (bytes.length === 4) return bytes.join('.')
  const groups = Array.from({ length: 8 }, (_, i) =>
    (((bytes[2 * i] ?? 0) << 8) | (bytes[2 * i + 1] ?? 0)).toString(16),
  )
  if (groups.slice(0, 6).join(':') === '0:0:0:0:0:ffff') return `::ffff:${bytes.slice(12).join('.')}`

  let longest = { end: 0, length: 1 }
  for (let i = 0, run = 0; i < groups.length; i++) {
    run = groups[i] === '0' ? run + 1 : 0
    if (run > longest.length) longest = { end: i + 1, length: run }
  }
  if (longest.length === 1) return groups.join(':')
  return `${groups.slice(0, longest.end - longest.length).join(':')}::${groups.slice(longest.end).join(':')}`
}
