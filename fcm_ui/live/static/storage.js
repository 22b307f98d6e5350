// What is kept of a reader in their own browser. Each folder of an address has its own values.
// A page in a sandboxed frame has no storage, and then keeps nothing.
const KEY = `fcm-lab ${location.pathname.replace(/[^/]*$/, "")} `;

export function recalled(name) {
  try {
    return JSON.parse(localStorage.getItem(KEY + name));
  } catch {
    return null;
  }
}

export function keep(name, value) {
  try {
    localStorage.setItem(KEY + name, JSON.stringify(value));
  } catch {}
}
