// Local copies of the workspace, in IndexedDB, which has room for what a link cannot hold.
// Their format is set out in docs/web.md.

import { isWorkspace, workspaceOf } from './workspace.js';

/** @import {Workspace} from './workspace.js' */

/** @typedef {{workspace?: Workspace, isFromLaterVersion?: boolean}} Copy Neither if it is damaged. */

const FORMAT = 1;
const STORE = 'workspaces';
const MAX_COPIES = 20;

/** @type {<Result>(request: IDBRequest<Result>) => Promise<Result>} */
const settled = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** @type {IDBDatabase | undefined} */
let database;

/** It names no version of the database, so that it also opens one that a later release has made. */
export async function openCopies() {
  const request = indexedDB.open('rxtrace');
  request.onupgradeneeded = () => request.result.createObjectStore(STORE);
  database = await settled(request);
  database.onversionchange = () => database?.close();
}

/** @param {IDBTransactionMode} mode */
function store(mode) {
  if (!database) throw new DOMException('There is no storage.', 'InvalidStateError');
  return database.transaction(STORE, mode).objectStore(STORE);
}

/** Keys sort by age. Each belongs to one visit, so that no tab writes over another's work. */
export const newKey = () => Date.now() + Math.random();

/**
 * @param {number} [key] Without one, it reads the newest.
 * @returns {Promise<Copy | undefined>}
 */
export async function readCopy(key) {
  const record = (await settled(store('readonly').openCursor(key, 'prev')))?.value;
  if (record === undefined) return undefined;
  if (record?.format !== FORMAT) return { isFromLaterVersion: record?.format > FORMAT };
  return isWorkspace(record.workspace) ? { workspace: workspaceOf(record.workspace) } : {};
}

/**
 * The write is committed at once, so that it also holds while the page is being left.
 * @param {number} key
 * @param {Workspace} workspace
 */
export async function writeCopy(key, workspace) {
  const copies = store('readwrite');
  const { transaction } = copies;
  copies.put({ format: FORMAT, workspace }, key);
  transaction.commit();
  return new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
}

/** Deletes all but the newest copies, and never one of a later format. */
export async function dropOldCopies(kept = MAX_COPIES) {
  const copies = store('readwrite');
  const keys = await settled(copies.getAllKeys());
  for (const key of keys.slice(0, Math.max(0, keys.length - kept))) {
    const record = await settled(copies.get(key));
    if (!(record?.format > FORMAT)) await settled(copies.delete(key));
  }
}
