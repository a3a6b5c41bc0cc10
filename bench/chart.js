const ROW = 26;
const WIDTH = 760;

/** Ratios lie on a logarithmic axis, so that half as fast and twice as fast are bars of one length. */
const x = (ratio) => Math.round(420 + 46 * Math.log2(ratio));

function bar({ title, ratio }, index) {
  const y = 36 + index * ROW;
  const [start, end] = [x(1), x(ratio)].sort((a, b) => a - b);
  return `<text x="300" y="${y + 13}" text-anchor="end">${title.replaceAll('`', '')}</text>
<rect x="${start}" y="${y}" width="${end - start}" height="17" fill="${ratio < 1 ? '#b35900' : '#1f6feb'}"/>
<text x="${end + 6}" y="${y + 13}">${ratio.toFixed(2)}×</text>`;
}

/** An SVG with a bar for each row. */
export function chart(rows) {
  const height = 44 + rows.length * ROW;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" font-family="sans-serif" font-size="13" fill="#1f2328">
<title>The fastest peer's time over deepsmith's, on 1,000 records</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="${x(1) - 8}" y="22" text-anchor="end">← slower</text><text x="${x(1) + 8}" y="22">faster than the fastest peer → (log scale)</text>
${rows.map(bar).join('\n')}
<path d="M${x(1)} 10V${height - 6}" stroke="#1f2328"/>
</svg>
`;
}
