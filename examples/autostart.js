import { execFileSync } from 'node:child_process';

const RUN = 'HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Run';

export function startAtLogon() {
  execFileSync('reg', ['add', RUN, '/v', 'Acme', '/d', `${process.execPath} --tray`, '/f']);
}
