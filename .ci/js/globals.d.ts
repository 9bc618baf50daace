// What the pages' other scripts put on window.
interface Window {
  _JUPYTERLAB?: Record<string, unknown>;
  MathJax?: { startup?: { promise: Promise<void> } };
}
