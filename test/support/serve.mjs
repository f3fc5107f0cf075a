// Serves a project with Vite: node serve.mjs <dev|build> [plain]
import ownkey from "ownkey/vite";
import { build, createServer, preview } from "vite";

const [command, plain] = process.argv.slice(2);
const frameworks = async () => [
  (await import("@vitejs/plugin-vue")).default(),
  (await import("@sveltejs/vite-plugin-svelte")).svelte({ configFile: false }),
];
const address = { host: "127.0.0.1", port: 0 };
const config = {
  logLevel: "error",
  plugins: [!plain && (await frameworks()), ownkey()],
  server: address,
  preview: address,
};

if (command === "build") await build(config);
const server = await (command === "build"
  ? preview(config)
  : (await createServer(config)).listen());
console.log(server.resolvedUrls.local[0]);
