export default {
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/cache-folder.ts",
    testTimeout: 300_000,
    hookTimeout: 600_000,
  },
};
