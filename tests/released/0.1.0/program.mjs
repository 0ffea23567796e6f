import { readFile } from 'node:fs/promises';
import { check } from 'polder';

const [answer] = await check(await readFile('reservoir.polder'), {
  checks: ['has_water'],
  set: { lifetime: 5 },
});
console.log(answer.value, answer.method); // 0.6065… regions
