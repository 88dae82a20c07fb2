// Answers for String.prototype.replace, in the protocol that templates.rs describes.

require('node:assert').match(process.version, /^v24\./);

require('node:readline')
  .createInterface({ input: process.stdin })
  .on('line', (line) => {
    const [pattern, flags, text, template] = JSON.parse(line);
    const replace = (global) => text.replace(new RegExp(pattern, flags + global), template);
    console.log(JSON.stringify(['', 'g'].map((global) => replace(global).toWellFormed())));
  });
