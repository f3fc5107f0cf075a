// Compiles a page with a partial and a helper, then renders it for ten sets of orders.
const { orders } = require("./data");

const ORDER = `
  <article id="{{id}}" class="{{status}}{{#if express}} express{{/if}}">
    {{#with customer}}<h2>{{name}}, {{address.city}} {{address.zip}}</h2>{{/with}}
    <ol>{{#each items}}<li>{{@index}}. {{quantity}} {{product}}: {{money price}}</li>{{/each}}</ol>
    {{#if note}}<p>{{note}}</p>{{else}}<p>No note</p>{{/if}}
  </article>`;

const PAGE = `
  <h1>{{title}}</h1>
  <nav>{{#each links}}<a href="{{this}}">{{@key}}</a>{{/each}}</nav>
  {{#each orders}}{{> order}}{{/each}}
  {{#unless orders}}<p>Nothing to show</p>{{/unless}}`;

function prepare(Handlebars) {
  const all = orders(200);
  const pages = Array.from({ length: 10 }, (_, page) => ({
    title: `Orders <${page + 1}>`,
    links: { home: "/", orders: "/orders", help: "/help?topic=orders" },
    orders: all.slice(page * 20, page * 20 + 20),
  }));
  Handlebars.registerHelper("money", (amount) => `$${amount.toFixed(2)}`);

  return () => {
    Handlebars.registerPartial("order", Handlebars.compile(ORDER));
    const render = Handlebars.compile(PAGE);
    return pages.map((page) => render(page));
  };
}

module.exports = { prepare, warmUpRuns: 80, runsPerTurn: 2 };
