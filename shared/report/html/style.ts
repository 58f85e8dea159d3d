export const STYLE = `
@page { size: A4; margin: 16mm; }
* { box-sizing: border-box; }
body { max-width: 182mm; margin: 24px auto; padding: 0 8px; background: #fff; color: #1a2029; font: 10pt/1.4 system-ui, sans-serif; print-color-adjust: exact; -webkit-print-color-adjust: exact; overflow-wrap: anywhere; }
@media print { body { margin: 0 auto; padding: 0; } }
h1 { margin: 0 0 8px; font-size: 16pt; }
h2 { margin: 18px 0 6px; padding-bottom: 2px; border-bottom: 1px solid #c9cfd8; font-size: 12pt; break-after: avoid; }
h3 { margin: 0 0 4px; font-size: 10.5pt; }
p { margin: 4px 0; }
small, figcaption, dt, .kicker { color: #525c6b; font-size: 9pt; font-weight: normal; }
.verdict { padding: 8px 12px; border: 1px solid; border-left-width: 6px; border-radius: 4px; font-size: 11.5pt; }
.fail, .error, .violation { color: #b3261e; }
.warning { color: #855400; }
.unresolved, .inconclusive { color: #1d5bb5; }
.pass { color: #17693a; }
dl { display: grid; grid-template-columns: 22mm 1fr; gap: 2px 8px; align-items: baseline; margin: 6px 0; }
dd { margin: 0; }
figure { margin: 12px 0; break-inside: avoid; }
.pictures { display: grid; grid-auto-flow: column; grid-auto-columns: 1fr; gap: 4mm; align-items: end; font-size: 9pt; }
img { display: block; max-width: 100%; max-height: 62mm; margin-bottom: 3px; border-radius: 3px; }
article { margin: 8px 0; padding: 8px 10px; border: 1px solid #c9cfd8; border-radius: 4px; break-inside: avoid; }
article:has(.consequence) { break-inside: auto; }
.consequence { margin: 8px 0 0 4px; padding-left: 10px; border-left: 2px solid #e1e5eb; break-inside: avoid; }
code, pre { font: 8.5pt ui-monospace, monospace; white-space: pre-wrap; }
table { width: 100%; border-collapse: collapse; font-size: 8.5pt; font-variant-numeric: tabular-nums; break-inside: avoid; }
th, td { padding: 3px 4px; border-bottom: 1px solid #e1e5eb; text-align: right; white-space: nowrap; }
th:nth-child(-n + 3), td:nth-child(-n + 3) { text-align: left; }
td:nth-child(2) { white-space: normal; overflow-wrap: normal; }
table.words { break-inside: auto; table-layout: fixed; }
.words th, .words td { text-align: left; white-space: normal; vertical-align: top; overflow-wrap: anywhere; }
.init-sequence th:nth-child(3) { width: 48%; }
.init-sequence th:nth-child(2) { width: 24%; }
.others { display: grid; grid-template-columns: repeat(auto-fill, minmax(55mm, 1fr)); gap: 0 4mm; font-size: 9pt; }
.others img { max-height: 45mm; }
.quiet { color: #525c6b; }
ul { margin: 4px 0; padding-left: 18px; }
svg { width: 100%; margin-top: 4px; font-size: 10px; }
svg text { fill: #525c6b; }
svg .measured { fill: #b3261e; font-size: 11px; font-weight: bold; }
.line { fill: none; stroke: #1a2029; }
.arrow { fill: none; stroke: #b3261e; }
.limit { stroke: #17693a; stroke-dasharray: 4 3; }
.uncertainty { fill: #b3261e; opacity: 0.14; }
`;
