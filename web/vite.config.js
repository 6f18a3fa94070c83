import { defineConfig } from 'vite';

export default defineConfig({
  base: './',
  // Nothing is inlined, so that the page's content security policy can forbid data: URLs.
  build: { outDir: '../dist/web', emptyOutDir: true, assetsInlineLimit: 0, chunkSizeWarningLimit: 1000 },
  server: { proxy: { '/v1': 'http://127.0.0.1:8080' } },
});
