// Writes the TypeScript types of the core's calls to www/generated/types.ts.
import { run, TYPES } from './tools.mjs';

run('cargo', ['test', '--profile', 'checked', '--lib', 'typescript_types'], TYPES);
