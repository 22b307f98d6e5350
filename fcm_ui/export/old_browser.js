// In syntax that any browser reads. Both came with Safari 16.4, the last of what the scripts need.
if (!("adoptedStyleSheets" in document && "DecompressionStream" in window)) {
  document.getElementById("old-browser").hidden = false;
  document.documentElement.className += " fcm-old-browser";
}
