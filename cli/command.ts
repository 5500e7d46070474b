/** The whole command as one CommonJS bundle, which is the kind of file that V8 can keep compiled. */
export { freezeFiles } from '../project/freshness.js';
export { main } from './main.js';
