// A browser refuses to start a worker from a file, and the search is one. So there it runs in a hidden frame.
if (location.protocol === "file:") {
  window.Worker = class extends EventTarget {
    constructor(url) {
      super();
      const frame = document.body.appendChild(Object.assign(document.createElement("iframe"), { hidden: true }));
      this.started = new Promise((resolve) => {
        setTimeout(() => {
          const inner = frame.contentWindow;
          inner.postMessage = (data) => this.dispatchEvent(new MessageEvent("message", { data }));
          const script = Object.assign(inner.document.createElement("script"), { src: url });
          script.onload = () => resolve(inner);
          inner.document.head.appendChild(script);
        }, 100); // Firefox replaces a new frame's first document
      });
    }

    postMessage(data) {
      this.started.then((inner) => inner.dispatchEvent(new MessageEvent("message", { data })));
    }
  };
}
