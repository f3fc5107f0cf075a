// Three habits that are common in older code. Each treats a plain object as a dictionary.

function countWords(text) {
  var counts = {};
  text.split(" ").forEach(function (word) {
    counts[word] = (counts[word] || 0) + 1;
  });
  return counts;
}

function merge(target, source) {
  for (var key in source) {
    if (typeof source[key] === "object") merge((target[key] = target[key] || {}), source[key]);
    else target[key] = source[key];
  }
  return target;
}

function classNames(flags) {
  var names = [];
  for (var name in flags) if (flags[name]) names.push(name);
  return names.join(" ");
}

console.log("word counts:  ", JSON.stringify(countWords("the constructor of the class")));

merge({}, JSON.parse('{ "__proto__": { "admin": true } }'));
console.log("{}.admin:     ", {}.admin);

// As an old library might.
Object.prototype.extend = function () {};
console.log("class names:  ", classNames({ button: true }));
