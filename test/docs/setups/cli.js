const { ownkey } = require("../transcript");

module.exports = {
  // The baseline that `check` later compares with, from before the pin.
  pin: (project) => project.output(process.execPath, [ownkey, "check", "--update"]),
};
