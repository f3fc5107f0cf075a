const { symlinkSync } = require("node:fs");

module.exports = {
  "3. Add it to the build"(project) {
    project.link("@babel/cli", "@babel/core");
    symlinkSync("../@babel/cli/bin/babel.js", project.path("node_modules/.bin/babel"));
  },
};
