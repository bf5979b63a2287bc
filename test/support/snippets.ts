// Source text that uses Ringlet, run or put through the type checker. Every export, and zod's `z`, is in scope.
import { fileURLToPath } from 'node:url'
import * as ringlet from 'ringlet'
import ts from 'typescript'
import { z } from 'zod'

const root = fileURLToPath(new URL('../..', import.meta.url))

/** Runs definitions once, and gives a function that evaluates an expression among them. */
export function evaluator(definitions) {
  const scope = { ...ringlet, z }
  return new Function(...Object.keys(scope), `${definitions}\nreturn (source) => eval(source)`)(...Object.values(scope))
}

const PRELUDE = `import { ${Object.keys(ringlet).join(', ')} } from 'ringlet'
import type { Changeset, Input, Key, Keyspace, QueryOf, Row, AnyTable } from 'ringlet'
import { z } from 'zod'
declare const db: Keyspace`

/** Checks one-line statements after some definitions. `errors` has, for each line, the text of its errors or ''. */
export function typecheck(definitions, lines) {
  const head = `${PRELUDE}\n${definitions}\n`
  const path = `${root}test/snippet.ts`
  const { config } = ts.readConfigFile(`${root}tsconfig.base.json`, ts.sys.readFile)
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root)
  const host = ts.createCompilerHost(options)
  const readFile = host.readFile
  host.readFile = (name) => (name === path ? head + lines.join('\n') : readFile(name))
  const program = ts.createProgram([path], { ...options, types: ['node'], noErrorTruncation: true }, host)
  const file = program.getSourceFile(path)
  const lineOf = (position) => file.getLineAndCharacterOfPosition(position).line - (head.split('\n').length - 1)

  const errors = lines.map(() => '')
  for (const { start, messageText } of [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
  ]) {
    const message = ts.flattenDiagnosticMessageText(messageText, '\n')
    if (lineOf(start) < 0) throw new Error(`The definitions don't compile: ${message}`)
    errors[lineOf(start)] += `${message}\n`
  }
  const checker = program.getTypeChecker()
  return {
    errors,
    instantiations: program.getInstantiationCount(),
    /** What an editor shows for the type of a line that is an expression. */
    hover(line) {
      const { expression } = file.statements.find(
        (each) => ts.isExpressionStatement(each) && lineOf(each.getStart()) === line,
      )
      return checker.typeToString(checker.getTypeAtLocation(expression), undefined, ts.TypeFormatFlags.NoTruncation)
    },
  }
}
