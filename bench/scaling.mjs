// Ten times the code: more functions, and more independent branches before the one stale size of a function.
import { ESLint } from 'eslint';
import plugin from 'eslint-plugin-win-registry';
import languages from 'eslint-plugin-win-registry/languages';
import { staleSize } from '../test/support/programs.js';
import { printMachine, printRatio, race } from './measure.mjs';

const overrideConfig = [plugin.configs.recommended, ...languages.configs.recommended];
const eslint = new ESLint({ overrideConfigFile: true, overrideConfig });

/** The small program is linted ten times, so that both sides run equally long and collect as much garbage. */
function task(language, shape, times) {
  const text = staleSize(language, shape);
  return async () => {
    for (let n = 0; n < times; n++) {
      const [{ messages }] = await eslint.lintText(text, { filePath: `large.${language}` });
      const found = messages.filter(({ ruleId }) => ruleId === 'win-registry/no-stale-size').length;
      if (found !== (shape.functions ?? 1) || found !== messages.length) {
        throw new Error(`Wrong reports for ${JSON.stringify(shape)}: ${JSON.stringify(messages.slice(0, 3))}`);
      }
    }
  };
}

printMachine();
for (const language of ['js', 'c']) {
  for (const part of ['functions', 'branches']) {
    const [small, large] = await race(5, [task(language, { [part]: 100 }, 10), task(language, { [part]: 1000 }, 1)]);
    printRatio(`1,000 ${part} / 100, in a .${language} file`, large, small / 10, 12);
  }
}
