// The first `npx ledloom` in a clone links the package, and so runs `prepare` again. This succeeds if it need not build.
import { existsSync } from 'node:fs';

process.exitCode = process.env.npm_command === 'exec' && existsSync('dist/types') ? 0 : 1;
