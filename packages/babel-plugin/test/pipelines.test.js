// Both twins, through the lowerings and minifiers that this package has. test/conformance has more.
require("../../../test/conformance/pipelines/suite").testRoutes({
  cases: 50,
  programs: 3,
  seed: 1,
});
