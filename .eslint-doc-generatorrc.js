import prettier from 'prettier';

export default {
  configEmoji: [
    ['recommended', '✅'],
    ['strict', '🔒'],
  ],
  postprocess: async (content, filepath) =>
    prettier.format(content, { ...(await prettier.resolveConfig(filepath)), filepath }),
};
