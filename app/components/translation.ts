// A browser translates by swapping text nodes for elements. React goes on changing the nodes that it
// made, so the page goes stale, or crashes when one is removed. Here a node that React touches is
// first put back, and the browser then translates it again.

const standIns = new WeakMap<Node, Node[]>();

function putBack(node: Node | null): void {
  const [first, ...rest] = (node && !node.parentNode && standIns.get(node)) || [];
  if (!node || !first) return;
  standIns.delete(node);
  first.parentNode?.replaceChild(node, first);
  for (const other of rest) other.parentNode?.removeChild(other);
}

const edits = new MutationObserver((records) => {
  for (const { target } of records) putBack(target);
});

function noteSwaps(records: MutationRecord[]): void {
  const added = new Set(records.flatMap(({ addedNodes }) => [...addedNodes]));
  for (const { removedNodes, addedNodes, previousSibling, nextSibling } of records) {
    const [text] = removedNodes;
    if (!(text instanceof Text) || text.parentNode) continue;
    // The swap is one step, or an insertion beside the node and then its removal.
    const beside = [previousSibling, nextSibling].find((node) => node && added.has(node));
    const taken = addedNodes.length > 0 ? [...addedNodes] : beside ? [beside] : [];
    for (const node of taken) added.delete(node);
    // Chrome and Edge translate into <font> elements, and other browsers change the language.
    const { lang, dataset } = document.documentElement;
    const isOwnLanguage = lang === (dataset.language ?? "en");
    if (isOwnLanguage && !taken.some((node) => node.nodeName === "FONT")) continue;
    patchOnce();
    standIns.set(text, taken);
    edits.observe(text, { characterData: true });
  }
}

let isPatched = false;

/** React has no hook for this, so the two DOM methods that it would crash in are wrapped. */
function patchOnce(): void {
  if (isPatched) return;
  isPatched = true;
  const { insertBefore, removeChild } = Node.prototype;
  Node.prototype.removeChild = function <Child extends Node>(child: Child): Child {
    putBack(child);
    return removeChild.call(this, child) as Child;
  };
  Node.prototype.insertBefore = function <Child extends Node>(
    child: Child,
    next: Node | null,
  ): Child {
    putBack(next);
    return insertBefore.call(this, child, next) as Child;
  };
}

/** Only watches. Nothing is patched until the page has been translated. */
export function followTranslation(): void {
  new MutationObserver(noteSwaps).observe(document.documentElement, {
    childList: true,
    subtree: true,
  });
}
