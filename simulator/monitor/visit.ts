import type { Role } from '../../win32/api.js';
import type { Call } from '../registry/index.js';
import type { Subject } from '../subject.js';
import type { Trace } from '../trace.js';
import type { Finding } from './findings.js';

/** A call as the monitor sees it. */
export interface Visit {
  readonly call: Call;
  readonly subject: Subject;
  readonly trace: Trace;
}

/** `size` says which of the call's sizes is stale. */
export type Report = (finding: Finding, size?: Role) => void;
