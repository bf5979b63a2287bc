// Booleans as people write them, beyond those that `cast` takes.

/** A spreadsheet saves them in the language of its locale. No word is true in one language and false in another. */
const PAIRS = `
  Y/N T/F WAHR/FALSCH VRAI/FAUX VERDADERO/FALSO VERDADEIRO/FALSO VERO/FALSO ADEVĂRAT/FALS WAAR/ONWAAR
  SAND/FALSK SANN/USANN SANT/FALSKT TOSI/EPÄTOSI IGAZ/HAMIS PRAWDA/FAŁSZ PRAVDA/NEPRAVDA DOĞRU/YANLIŞ BENAR/SALAH
  ИСТИНА/ЛОЖЬ ІСТИНА/БРЕХНЯ ΣΩΣΤΌ/ΛΆΘΟΣ 참/거짓`

const WORDS = new Map(
  PAIRS.trim()
    .split(/\s+/)
    .flatMap((pair) => pair.split('/').map((word, place) => [word, place === 0] as const)),
)

export const booleanIn = (text: string): boolean | undefined => WORDS.get(text.toUpperCase())
