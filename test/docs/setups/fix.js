module.exports = {
  "Mending the source": (project) =>
    project.write({
      "src/roles.js":
        "const roles = { admin: 1 };\nexports.roles = roles;\nexports.isRole = (name) => name in roles;\n",
    }),
};
