/** A loop that copies a string into a buffer, character by character, as the one step that it amounts to. */
import type { TSESTree } from '@typescript-eslint/utils';
import type { Statement } from '../../../analysis/form/program.js';
import { builtin, evaluate, literal } from '../../shared/build.js';
import { copyCharacters } from '../library/buffers.js';
import { bare, type Node } from './ast.js';
import { lowerExpression } from './expressions.js';
import type { ScriptFrame } from './frame.js';

const LONGEST = 200;
/** These match code without its spaces. `@` stands for the index, and `#` for the character at it. */
const HEAD = /^for\((?:let|var)(\w+)=0;\1<(\w+)\.length;(?:\1\+\+|\+\+\1|\1\+=1)\)/;
const ELEMENT = /^\w+\[@\]=#$/;
const WIDE_UNIT = /^\w+\.(?:setUint16\((?:@\*2|2\*@),#,true\)|writeUInt16LE\(#,(?:@\*2|2\*@)\))$/;

export function lowerCopyLoop(frame: ScriptFrame, { range, test, body }: TSESTree.ForStatement): Statement | undefined {
  const [only, other] = body.type === 'BlockStatement' ? body.body : [body];
  if (range[1] - range[0] > LONGEST || other || only?.type !== 'ExpressionStatement') return undefined;
  const code = (span: TSESTree.Range): string => frame.script.source.text.slice(...span).replace(/\s+/g, '');
  const [, index, name] = HEAD.exec(code(range)) ?? [];
  if (index === undefined || name === undefined || test?.type !== 'BinaryExpression') return undefined;

  const step = only.expression;
  const shape = code(step.range)
    .replace(`${name}.charCodeAt(${index})`, '#')
    .replace(new RegExp(`\\b${index}\\b`), '@');
  const place = step.type === 'AssignmentExpression' ? step.left : step.type === 'CallExpression' ? step.callee : step;
  const [buffer, text] = [objectOf(place), objectOf(test.right)];
  if (!buffer || !text || !(ELEMENT.test(shape) || WIDE_UNIT.test(shape))) return undefined;
  const operands = [buffer, text].map((each) => lowerExpression(frame, each));
  const width = literal(WIDE_UNIT.test(shape) ? 2 : undefined);
  return evaluate(builtin(copyCharacters, frame.site(step), ...operands, width));
}

function objectOf(node: Node): Node | undefined {
  const access = bare(node);
  return access.type === 'MemberExpression' ? access.object : undefined;
}
