// A JupyterLab extension for the things that no setting gives: alt text on figures,
// solutions that stay hidden, the error at which Run All stopped, completion by the kernel alone,
// and a link to the book. It needs no build step, because it implements the loader's
// two-method interface (init, get) itself.

/** @import { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application' */
/** @import { Cell, CodeCell } from '@jupyterlab/cells' */
/** @import { ICompletionProviderManager } from '@jupyterlab/completer' */
/** @import { IRenderMime, IRenderMimeRegistry } from '@jupyterlab/rendermime' */
/** @typedef {typeof import('@jupyterlab/notebook').NotebookActions} Actions */
/** @typedef {Record<string, Record<string, { get(): Promise<() => any> }>>} SharedModules by name and version */
(() => {
  /** @type {SharedModules} */
  let shared;

  /** @param {string} name */
  async function load(name) {
    const [provider] = Object.values(shared[name]);
    return (await provider.get())();
  }

  /**
   * A figure's text/plain form is its alt text, which JupyterLab drops.
   * @param {IRenderMimeRegistry} registry
   * @param {string} type
   */
  function describeFigures(registry, type) {
    const factory = registry.getFactory(type);
    if (!factory) {
      return;
    }
    /** @param {IRenderMime.IRendererOptions} options */
    const createRenderer = options => {
      const renderer = factory.createRenderer(options);
      const render = renderer.renderModel.bind(renderer);
      renderer.renderModel = async (model, ...rest) => {
        await render(model, ...rest);
        renderer.node.querySelector('img')?.setAttribute('alt', String(model.data['text/plain'] ?? ''));
      };
      return renderer;
    };
    registry.addFactory({ ...factory, mimeTypes: [type], createRenderer }, registry.getRank(type));
  }

  /**
   * Running a cell uncovers its text or its output, so "Run All" would show every answer.
   * @param {Actions} actions
   */
  function keepSolutionsHidden(actions) {
    /** @param {Cell} cell */
    const isSolution = cell => cell.model.getMetadata('tags')?.includes('solution');
    const clicked = new WeakSet();
    document.addEventListener('click', ({ target }) => {
      clicked.add((target instanceof Element && target.closest('.jp-Cell')) || document);
    }, true);
    actions.executed.connect((_, { cell }) => {
      if (cell.model.type === 'markdown' && isSolution(cell) && !clicked.has(cell.node)) {
        cell.inputHidden = true;
      }
    });
    const watched = new WeakSet();
    actions.executionScheduled.connect((_, { cell }) => {
      if (watched.has(cell) || !isSolution(cell)) {
        return;
      }
      watched.add(cell);
      const code = /** @type {CodeCell} */ (cell);
      code.model.outputs?.changed.connect(() => {
        if (code.inputHidden) {
          code.outputHidden = true;
        }
      });
    });
  }

  /**
   * Run All jumps to the last cell, far from the one at which it stopped.
   * @param {Actions} actions
   */
  function showFirstError(actions) {
    const runOf = new WeakMap(); // the cells that one command started share a list
    /** @type {Cell[]} */
    let run = [];
    actions.executionScheduled.connect((_, { cell }) => {
      run.push(cell);
      runOf.set(cell, run);
      setTimeout(() => { run = []; });
    });
    actions.executed.connect(async (_, { notebook, cell, error }) => {
      if (!error?.errorName) { // a cell that was skipped has an error with no name
        return;
      }
      const code = /** @type {CodeCell} */ (cell);
      code.outputHidden = false;
      if (runOf.get(cell)?.length > 1) {
        notebook.deselectAll();
        notebook.activeCellIndex = notebook.widgets.indexOf(cell);
        await notebook.scrollToCell(cell, 'end');
        code.outputArea.node.scrollIntoView({ block: 'center' });
      }
    });
  }

  /**
   * Tab would also offer any word of the cell, though it may be no field of the value before the dot.
   * @param {ICompletionProviderManager} manager
   */
  function completeByKernelOnly(manager) {
    const providers = /** @type {import('@jupyterlab/completer').CompletionProviderManager} */ (manager).getProviders();
    const words = providers.get('CompletionProvider:context');
    if (words) {
      words.isApplicable = async context => !context.session;
    }
  }

  // A wide figure would be cut off, and a hint would break in the middle of a word.
  // A collapsed output previews its first line, which may be the answer.
  function addStyles() {
    const style = document.createElement('style');
    style.textContent = `
      .jp-OutputArea-output.jp-RenderedSVG img { max-width: 100%; height: auto; }
      .jp-OutputArea-output.jp-RenderedText pre { word-break: normal; overflow-wrap: anywhere; }
      .jp-OutputPlaceholder .jp-Placeholder-contentContainer > span { display: none; }
      .jp-OutputPlaceholder .jp-Placeholder-contentContainer::before {
        content: 'Output: click to show';
        margin-right: 0.5em;
      }`;
    document.head.append(style);
  }

  /**
   * The image serves the book, and says where in the page's configuration.
   * @param {JupyterFrontEnd.IShell} shell
   * @param {typeof import('@jupyterlab/coreutils').PageConfig} PageConfig
   * @param {typeof import('@lumino/widgets').Widget} Widget
   */
  function linkToBook(shell, PageConfig, Widget) {
    const path = PageConfig.getOption('contractionBook');
    if (!path) {
      return;
    }
    const link = Object.assign(document.createElement('a'), {
      href: PageConfig.getBaseUrl() + path,
      target: '_blank',
      textContent: 'Read the book'
    });
    link.style.cssText = 'align-content: center; padding: 0 12px; white-space: nowrap;' +
      'font-size: var(--jp-ui-font-size1); color: var(--jp-content-link-color)';
    const widget = new Widget({ node: link });
    widget.id = 'contraction-book';
    shell.add(widget, 'top', { rank: 900 });
  }

  async function get() {
    const { PageConfig } = await load('@jupyterlab/coreutils');
    const { Widget } = await load('@lumino/widgets');
    const { IRenderMimeRegistry } = await load('@jupyterlab/rendermime');
    const { ICompletionProviderManager } = await load('@jupyterlab/completer');
    const { NotebookActions } = await load('@jupyterlab/notebook');
    /** @type {JupyterFrontEndPlugin<void>} */
    const plugin = {
      id: 'contraction:plugin',
      autoStart: true,
      requires: [IRenderMimeRegistry, ICompletionProviderManager],
      activate(app, registry, completion) {
        describeFigures(registry, 'image/svg+xml');
        describeFigures(registry, 'image/png');
        keepSolutionsHidden(NotebookActions);
        showFirstError(NotebookActions);
        app.started.then(() => completeByKernelOnly(completion));
        addStyles();
        linkToBook(app.shell, PageConfig, Widget);
      }
    };
    return () => ({ __esModule: true, default: plugin });
  }

  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB.contraction = { get, init: (/** @type {SharedModules} */ scope) => { shared = scope; } };
})();
