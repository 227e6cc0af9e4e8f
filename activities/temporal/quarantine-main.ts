// The entry point of the process in which a suspect shard is solved.
import { ShardPool } from '../pool.js';
import type { Trial } from './quarantine.js';
import { answerParent } from './subprocess.js';
import { solveWatched } from './watched-solve.js';

answerParent(({ task, filter, threadFile }: Trial) => solveWatched(new ShardPool(1, threadFile), task, filter));
