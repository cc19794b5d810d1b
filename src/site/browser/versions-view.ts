// The list of a student's earlier versions.
import { button, byId, element } from "./dom.js";
import type { Version } from "./work/saved.js";
import type { Unreadable } from "./work/shelf.js";

export interface VersionActions {
  bringBack(version: Version): void;
  download(version: Version): void;
  rescue(text: string): void;
}

function versionItem(version: Version, actions: VersionActions): HTMLElement {
  const { time, label, work } = version;
  const when =
    time && new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
  const texts = work.filter(({ text }) => text !== "");
  const summary = `Your text in ${texts.length} ${texts.length === 1 ? "cell" : "cells"}`;
  return element(
    "li",
    element("b", label),
    element("small", when || ""),
    element(
      "details",
      element("summary", summary),
      ...texts.map(({ text }) => element("pre", text)),
    ),
    button("Bring back", () => actions.bringBack(version)),
    button("Download", () => actions.download(version)),
  );
}

const unreadableItem = ({ fault, text }: Unreadable, actions: VersionActions): HTMLElement =>
  element(
    "li",
    element("b", `Saved work that this page cannot read, since ${fault}`),
    element("small", "It is left as it is. What you typed can be copied out of its text."),
    button("Download its text", () => actions.rescue(text)),
  );

export function showVersions(
  versions: readonly Version[],
  unreadable: readonly Unreadable[],
  actions: VersionActions,
): void {
  const items = [
    ...unreadable.map((one) => unreadableItem(one, actions)),
    ...versions.map((one) => versionItem(one, actions)),
  ];
  byId("version-list").replaceChildren(
    ...(items.length > 0 ? items : [element("li", "There are none yet.")]),
  );
  byId<HTMLDialogElement>("version-dialog").showModal();
}
