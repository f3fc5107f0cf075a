const { symlinkSync } = require("node:fs");

module.exports = {
  "Verify that it is on"(project) {
    project.link("esbuild");
    symlinkSync("../esbuild/bin/esbuild", project.path("node_modules/.bin/esbuild"));
  },
};
