// Preloaded into every thread of a process: notes, below the level of any library, each way out that the thread opens.
'use strict';
const { createHook } = require('node:async_hooks');
const { appendFileSync } = require('node:fs');
const { isMainThread } = require('node:worker_threads');

/** Node's names for a connection, a datagram socket, a look-up of a name and another program. */
const WAYS_OUT = /^((TCP|PIPE)CONNECT|UDP|GET(ADDR|NAME)INFOREQ|QUERY|PROCESS)WRAP$/;

const note = (line) => appendFileSync(process.env.CONNECTIONS_FILE, `${line}\n`);

note(isMainThread ? 'main thread' : 'worker');
createHook({ init: (_, type) => WAYS_OUT.test(type) && note(type) }).enable();
