// The process of one variant. Each line it reads is a number of runs, and it answers with JSON.
const { createInterface } = require("node:readline");
const { loadWorkload } = require("./workload");

async function serve(workloadPath, variantPath) {
  const play = await loadWorkload(workloadPath, variantPath);
  for await (const line of createInterface({ input: process.stdin })) {
    console.log(JSON.stringify(await play(Number(line))));
  }
}

serve(...process.argv.slice(2)).catch((error) => {
  console.log(JSON.stringify({ error: String(error) }));
});
