const fc = require("fast-check");
const { twins } = require("../../support/twins");
const { guardsOnly, hostsAlone } = require("../hosts");
const { agrees, modelIsFaithful, properties } = require("./properties");
const { settings } = require("./settings");

describe.each(["babel", "swc"])("%s", (name) => {
  test.each(Object.entries(properties))("%s", (_, property) => {
    fc.assert(property(twins[name], hostsAlone[name]), settings);
  });
});

test.each(["swc", "swc-1.15"])("%s gives the output of the Babel twin", (name) => {
  fc.assert(agrees(guardsOnly[name], twins.babel), settings);
});

test("where no rule steps in, the model behaves as the engine", () => {
  fc.assert(modelIsFaithful(), settings);
});
