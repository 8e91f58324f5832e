// Edits in the page's address. They pass to the engine as text, and only what it accepts is used.
'use strict';

const LINK_START = '#edits=';
// The engine takes 64 KiB, and a byte is escaped as three characters.
const LONGEST_LINK = LINK_START.length + 3 * 65536;

/** A page inside a notebook has no address of its own. */
const hasAddress = /^(file|https?):$/.test(location.protocol);

/** @param {Edits} edits */
function linkTo(edits) {
  const text = JSON.stringify(edits, (_, value) =>
    Array.isArray(value) && value.length === 0 ? undefined : value);
  return location.href.split('#')[0] + (text === '{}' ? '' : LINK_START + encodeURIComponent(text));
}

function editsInAddress() {
  const {hash} = location;
  if (hash === '') return '{}';
  if (!hash.startsWith(LINK_START)) throw new Error(`after its page, a link must go on with ${LINK_START}`);
  if (hash.length > LONGEST_LINK) throw new Error('the link is too long');
  try {
    return decodeURIComponent(hash.slice(LINK_START.length));
  } catch (error) {
    throw new Error('the link is damaged, or cut short');
  }
}

/** So that a reload loses nothing.
 * @param {Edits} edits */
function putInAddress(edits) {
  if (hasAddress) history.replaceState(null, '', linkTo(edits));
}

/** Where the clipboard is denied, the link is shown, to be copied by hand.
 * @param {Edits} edits */
async function copyLink(edits) {
  const [button, field] = [byId('copy'), inputById('link')];
  field.value = linkTo(edits);
  try {
    await navigator.clipboard.writeText(field.value);
    setText(button, 'Copied');
    setTimeout(() => setText(button, 'Copy link'), 2000);
  } catch (error) {
    field.hidden = false;
    field.select();
  }
}
