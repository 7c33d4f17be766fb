export default { test: { include: ["test/**/*.test.ts"], testTimeout: 300_000, hookTimeout: 600_000 } };
