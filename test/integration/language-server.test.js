/** Drives the language server of the ESLint extension for VS Code, as an editor does. */
import { spawn } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createMessageConnection } from 'vscode-jsonrpc/node';
import { STALE_C, STALE_TS, staleLine } from '../support/programs.js';
import { ESLINT_CONFIG, Project, ROOT } from '../support/project.js';

const SERVER = path.join(ROOT, 'node_modules/vscode-langservers-extracted/bin/vscode-eslint-language-server');

let folder, server, connection;

beforeAll(async () => {
  folder = new Project({ 'eslint.config.mjs': ESLINT_CONFIG, 'a.ts': '', 'a.c': '' }).link();
  const workspaceFolder = { uri: pathToFileURL(folder.root).href, name: 'project' };
  const settings = {
    validate: 'on',
    run: 'onType',
    workspaceFolder,
    nodePath: null,
    experimental: {},
    problems: {},
    rulesCustomizations: [],
    codeAction: { disableRuleComment: { enable: false }, showDocumentation: { enable: false } },
    codeActionOnSave: { mode: 'all' },
  };
  server = spawn(process.execPath, [SERVER, '--stdio'], { cwd: folder.root });
  connection = createMessageConnection(server.stdout, server.stdin);
  connection.onRequest((method, request) =>
    method === 'workspace/configuration' ? request.items.map(() => settings) : null,
  );
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: process.pid,
    capabilities: {},
    workspaceFolders: [workspaceFolder],
  });
  await connection.sendNotification('initialized', {});
}, 60_000);

afterAll(() => {
  connection.dispose();
  server.kill();
  folder.remove();
});

test.each([
  ['a.ts', 'typescript', STALE_TS],
  ['a.c', 'c', STALE_C],
])('unsaved text in %s gets a diagnostic, and a quick fix that clears it', async (name, languageId, text) => {
  const textDocument = { uri: pathToFileURL(folder.path(name)).href };
  const diagnose = async () => (await connection.sendRequest('textDocument/diagnostic', { textDocument })).items;
  await connection.sendNotification('textDocument/didOpen', {
    textDocument: { ...textDocument, languageId, version: 1, text },
  });

  const diagnostics = await diagnose();
  expect(diagnostics).toMatchObject([
    { code: 'win-registry/no-stale-size', range: { start: { line: staleLine(text) - 1 } } },
  ]);

  const request = { textDocument, range: diagnostics[0].range, context: { diagnostics } };
  const actions = await connection.sendRequest('textDocument/codeAction', request);
  const { command } = actions.find((action) => action.command.command === 'eslint.applySingleFix');
  const applied = new Promise((resolve) => {
    connection.onRequest('workspace/applyEdit', ({ edit }) => {
      resolve(edit.documentChanges[0].edits);
      return { applied: true };
    });
  });
  await connection.sendRequest('workspace/executeCommand', command);

  const contentChanges = (await applied).map(({ range, newText }) => ({ range, text: newText }));
  await connection.sendNotification('textDocument/didChange', {
    textDocument: { ...textDocument, version: 2 },
    contentChanges,
  });
  expect(await diagnose()).toEqual([]);
});
