/** The parts of Next.js's config that are used here. */

export interface NextConfig {
  transpilePackages?: string[];
  serverExternalPackages?: string[];
  bundlePagesRouterDependencies?: boolean;
  output?: string;
  redirects?: (this: NextConfig) => unknown;
  webpack?: ((config: WebpackConfig, context: { isServer: boolean }) => WebpackConfig) | null;
  turbopack?: { rules?: Record<string, unknown>; resolveAlias?: object };
}

export interface Rule {
  oneOf?: Rule[];
  use?: unknown;
  [condition: string]: unknown;
}

export interface WebpackConfig {
  plugins: object[];
  module: { rules: (Rule | false | null | undefined)[] };
  externals?: unknown;
  optimization?: { splitChunks?: { cacheGroups?: Record<string, object> } };
}
