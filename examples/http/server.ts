import { once } from 'node:events'
import { createServer, type IncomingMessage, type Server } from 'node:http'
import { from, pipe, toJson, where, type Keyspace, type Task } from 'ringlet'
import { paramsOf } from './body.js'
import { errorReply, HttpError, type Reply } from './replies.js'
import { Post, postChangeset, signUpChangeset } from './schema.js'

/** Runs an operation. Its failure is a value, so each one meets `errorReply`. */
async function answer<A>(status: number, task: Task<A>, show: (value: A) => unknown): Promise<Reply> {
  const result = await task()
  if (result._tag === 'Right') return { status, body: show(result.right) }
  const reply = errorReply(result.left)
  if (reply.status >= 500) console.error(result.left)
  return reply
}

function listPosts(db: Keyspace, blog: string, query: URLSearchParams): Promise<Reply> {
  const size = Number(query.get('size') ?? 20)
  if (!Number.isInteger(size) || size < 1 || size > 100) throw new HttpError(400, 'size must be from 1 to 100.')
  const page = db.page(pipe(from(Post), where({ blog })), { size, cursor: query.get('cursor') })
  return answer(200, page, ({ rows, next }) => ({ posts: rows.map((post) => toJson(Post, post)), next }))
}

const showPost = (db: Keyspace, blog: string, id: string): Promise<Reply> =>
  answer(200, db.find(Post, { blog, id }), (post) => toJson(Post, post))

const createPost = (db: Keyspace, blog: string, params: unknown): Promise<Reply> =>
  answer(201, db.insert(postChangeset(blog, params)), (post) => toJson(Post, post))

// The row has the hash, so the reply lists what may leave.
const signUp = (db: Keyspace, params: unknown): Promise<Reply> =>
  answer(201, db.insert(signUpChangeset(params)), ({ id, email }) => ({ id, email }))

const onlyAllows = (allow: string): Reply => ({ status: 405, body: { error: `Use ${allow}.` }, headers: { allow } })

function targetOf(request: IncomingMessage): { path: string[]; query: URLSearchParams } {
  try {
    const url = new URL(request.url ?? '/', 'http://localhost')
    return { path: url.pathname.slice(1).split('/').map(decodeURIComponent), query: url.searchParams }
  } catch {
    throw new HttpError(400, 'The path is malformed.')
  }
}

async function route(db: Keyspace, request: IncomingMessage): Promise<Reply> {
  const { method } = request
  const { path, query } = targetOf(request)
  const [root, blog, posts, id] = path
  if (root === 'users' && path.length === 1)
    return method === 'POST' ? signUp(db, await paramsOf(request)) : onlyAllows('POST')
  if (root !== 'blogs' || !blog || posts !== 'posts' || path.length > 4) throw new HttpError(404, 'No such path.')
  if (id !== undefined) return method === 'GET' ? showPost(db, blog, id) : onlyAllows('GET')
  if (method === 'POST') return createPost(db, blog, await paramsOf(request))
  return method === 'GET' ? listPosts(db, blog, query) : onlyAllows('GET, POST')
}

function thrownReply(thrown: unknown): Reply {
  // The rest of a refused body may still be on its way, and closing spares reading it.
  if (thrown instanceof HttpError)
    return { status: thrown.status, body: { error: thrown.message }, headers: { connection: 'close' } }
  console.error(thrown)
  return { status: 500, body: { error: 'Unexpected' } }
}

/** Serves a keyspace that has the example's tables. There is no sign-in, so it listens on loopback only. */
export async function serve(db: Keyspace, port: number): Promise<Server> {
  const server = createServer((request, response) => {
    void route(db, request)
      .catch(thrownReply)
      .then(({ status, body, headers }) => {
        response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body))
      })
  })
  await once(server.listen(port, '127.0.0.1'), 'listening')
  return server
}
