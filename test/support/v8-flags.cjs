/**
 * Tests run much code briefly. With V8's defaults a quarter of their CPU time goes to its optimiser, and most of that
 * to inlining.
 */
exports.V8_FLAGS = ['--no-turbo-inlining', '--max-semi-space-size=64', '--min-semi-space-size=32'];
