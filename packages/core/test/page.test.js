const { runInNewContext } = require("node:vm");
const { parse } = require("parse5");
const { compilePage, firstSiteInPage, hasInlineCode } = require("../../../dist/core/src");
const { positionOf } = require("../../../test/support/project");
const { GUARDED, PROBE } = require("../../../test/support/sources");

const CODE = `result = ${PROBE};`;
const request = (filename = "/app/index.html") => ({ filename, options: {} });
const spelt = (site) => site && `${site.line}:${site.column}`;

const scriptsIn = (node) =>
  node.tagName === "script"
    ? [node.childNodes[0].value]
    : ((node.content ?? node).childNodes ?? []).flatMap(scriptsIn);

test.each([
  `<SCRIPT>${CODE}</SCRIPT>`,
  `<p>"hi"<script>${CODE}</script>`,
  `<p title="a <script>"><script>${CODE}</script >`,
  `<title><script></title><script>${CODE}</script>`,
  `<!--><script>${CODE}</script><!-- -->`,
  `<script/>${CODE}</script>`,
  `<script data-type="text/plain" TYPE=" Text/ECMAScript ">${CODE}</script>`,
  `<script type="MODULE">${CODE}</script>`,
  `<script type="module" vite-ignore>${CODE}</script>`,
  `<template><script>${CODE}</script></template>`,
  `<p>😀\r\n<script>\r\n${CODE}\r\n</script>`,
  `<script><!--\nvar text = "<script></script>"; ${CODE}\n//--></script>`,
])("guards %j", (page) => {
  const { html, missed } = compilePage(page, request());
  const context = {};
  scriptsIn(parse(html)).forEach((script) => runInNewContext(script, context));
  expect([context.result, missed]).toEqual([GUARDED, undefined]);
  expect(spelt(firstSiteInPage(page, request()))).toBe(positionOf("key])", page));
});

test.each([
  `<!-- <script>${CODE}</script> -->`,
  `<textarea><script>${CODE}</script></textarea>`,
  `<p title='x <script>${CODE}</script>'>`,
  `<script type="text/template">${CODE}</script>`,
  `<script src="a.js">${CODE}</script>`,
])("finds no code in %j", (page) => {
  expect(compilePage(page, request())).toEqual({ html: page, scripts: [], missed: undefined });
  expect(hasInlineCode(page)).toBe(false);
});

test.each([
  `<b onclick='${CODE}'>`,
  `<svg><script>${CODE} 1 &lt; 2</script></svg>`,
  `<iframe srcdoc='<script>${CODE}</script>'></iframe>`,
])("gives the line of what it cannot guard in %j", (markup) => {
  const page = `<b onclick="go()">\n${markup}`;
  expect(compilePage(page, request())).toMatchObject({ html: page, missed: { line: 2 } });
});

test.each([
  ["a.svelte", `<div>"hi"<script>${CODE}</script></div>`],
  ["a.astro", `{on && <p>it's<script is:inline>${CODE}</script></p>}`],
])("finds the site that %s puts into the page", (name, source) => {
  expect(spelt(firstSiteInPage(source, request(`/app/${name}`)))).toBe(positionOf("key])", source));
});
