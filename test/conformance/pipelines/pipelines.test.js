// Both twins, through every lowering and minifier. docs/conformance.md says how to run more.
require("./suite").testRoutes({ cases: 200, programs: 16, seed: 100 });
