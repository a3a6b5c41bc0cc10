#!/usr/bin/env node
import { CommanderError } from 'commander';
import { DeepError } from 'deepsmith';
import { systemReason } from './files/read.js';
import { inFileTerms } from './issues.js';
import { createProgram } from './program.js';
import { STATUS, Trouble, warn } from './trouble.js';

/** Tells what went wrong, and gives the exit status. Only a fault of this program gets a stack trace. */
function complain(error: unknown): number {
  // Commander has printed its message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? STATUS.same : STATUS.trouble;
  // The library wraps what a callback of ours throws.
  if (error instanceof DeepError && error.cause instanceof Trouble) return complain(error.cause);
  const { message, stack } = error as Error;
  const text = error instanceof DeepError ? inFileTerms(error) : error instanceof Trouble ? message : String(stack);
  warn(text);
  return error instanceof Trouble ? error.status : STATUS.trouble;
}

// A reader that has seen enough, such as `head`, closes the pipe.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE')
    process.exitCode = complain(new Trouble(`cannot write the result: ${systemReason(error)}`));
});

createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    process.exitCode = complain(error);
  });
