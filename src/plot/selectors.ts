import type { DOMWindow } from "jsdom";

/** A tag, a class and an attribute, each optional, as in `g.note[data-index="1"]`. Nearly all of Plotly's selectors are so. */
const SIMPLE = /^(?=.)([a-z]*)(?:\.([\w-]+))?(?:\[([a-z-]+)="(\w+)"\])?$/;

type Test = (element: Element) => boolean;

function testFor(selector: string): Test | undefined {
  const [isSimple, tag, name, attribute, value] = SIMPLE.exec(selector) ?? [];
  if (!isSimple) return undefined;
  const hasName = new RegExp(`(^|\\s)${name}(\\s|$)`);
  return (element) =>
    (!tag || element.localName === tag) &&
    (!attribute || element.getAttribute(attribute) === value) &&
    (!name || hasName.test(element.getAttribute("class") ?? ""));
}

function collect(parent: Element, test: Test, most: number, found: Element[] = []): Element[] {
  let child = parent.firstElementChild;
  for (; child && found.length < most; child = child.nextElementSibling) {
    if (test(child)) found.push(child);
    collect(child, test, most, found);
  }
  return found;
}

/** jsdom compiles a selector and builds a live collection for each of Plotly's thousands of searches. A walk is faster. */
export function teachToSelect(window: DOMWindow): void {
  const { querySelector, querySelectorAll } = window.Element.prototype;
  const tests = new Map<string, Test | undefined>();
  const known = (selector: string): Test | undefined => {
    if (!tests.has(selector)) tests.set(selector, testFor(selector));
    return tests.get(selector);
  };
  Object.assign(window.Element.prototype, {
    querySelector(this: Element, selector: string): Element | null {
      const test = known(selector);
      return test ? (collect(this, test, 1)[0] ?? null) : querySelector.call(this, selector);
    },
    querySelectorAll(this: Element, selector: string): ArrayLike<Element> {
      const test = known(selector);
      return test ? collect(this, test, Infinity) : querySelectorAll.call(this, selector);
    },
  });
}
