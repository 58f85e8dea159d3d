export const STYLE = `
@page { size: A4; margin: 11mm 15mm 15mm; }
* { box-sizing: border-box; }
body { max-width: 182mm; margin: 24px auto; padding: 0 8px; background: #fff; color: #1a2029; font: 9pt/1.35 system-ui, sans-serif; print-color-adjust: exact; -webkit-print-color-adjust: exact; overflow-wrap: anywhere; }
@media print { body { margin: 0 auto; padding: 0 1px; } }
h1 { margin: 0 0 6px; font-size: 15pt; }
h2 { margin: 12px 0 5px; padding-bottom: 2px; border-bottom: 1px solid #c9cfd8; font-size: 12pt; break-after: avoid; }
h3 { margin: 0 0 4px; font-size: 10.5pt; }
h4 { margin: 0; font-size: inherit; }
h3, h4 { break-after: avoid; }
tr, li, .together { break-inside: avoid; }
p { margin: 4px 0; }
small, figcaption, dt, .kicker { color: #525c6b; font-size: 8pt; font-weight: normal; }
.verdict { padding: 4px 10px; border: 1px solid; border-left-width: 6px; border-radius: 4px; font-size: 9.5pt; }
.fail, .error, .violation { color: #b3261e; }
.warning { color: #855400; }
.unresolved, .inconclusive { color: #1d5bb5; }
.pass { color: #17693a; }
dl { display: grid; grid-template-columns: 22mm 1fr; gap: 1px 8px; align-items: baseline; margin: 4px 0; }
dd { margin: 0; white-space: pre-line; }
.title-block { grid-template-columns: auto 1fr auto 1fr; padding: 6px 10px; border: 1px solid #1a2029; font-size: 8.5pt; }
.title-block dt { white-space: nowrap; }
.title-block .wide { grid-column: 2 / -1; }
.key { break-before: avoid; }
.diagram figcaption { color: inherit; font-size: 9.5pt; font-weight: bold; }
.note { white-space: pre-wrap; }
.remark { color: #525c6b; font-size: 8pt; }
figure { margin: 8px 0; break-inside: avoid; }
.pictures { display: grid; grid-auto-flow: column; grid-auto-columns: 1fr; gap: 4mm; align-items: end; font-size: 9pt; }
img { display: block; max-width: 100%; max-height: 52mm; margin-bottom: 3px; border-radius: 3px; }
.after-fix img { max-height: 36mm; }
.lead-in { break-after: avoid; }
article { margin: 8px 0; }
article + article { padding-top: 8px; border-top: 1px solid #e1e5eb; }
.consequence { margin: 8px 0 0 4px; padding-left: 10px; border-left: 2px solid #e1e5eb; }
code, pre { font: 8.5pt ui-monospace, monospace; white-space: pre-wrap; }
table { width: 100%; border-collapse: collapse; font-size: 8.5pt; font-variant-numeric: tabular-nums; }
th, td { padding: 2px 4px; border-bottom: 1px solid #e1e5eb; text-align: right; white-space: nowrap; }
th:nth-child(-n + 3), td:nth-child(-n + 3) { text-align: left; }
td:nth-child(2) { white-space: normal; overflow-wrap: normal; }
h3 small, h4 small { display: inline-block; }
.timing, .init-sequence { font-size: 8pt; }
.timing td[colspan] + td + td { text-align: right; }
.timing td[colspan] + td { white-space: nowrap; }
.timing .group { break-after: avoid; }
.timing .group th { padding-top: 4px; white-space: normal; }
.timing th, .timing td, .init-sequence td { padding-block: 1px; }
.row-of-violation { background: #fdf0ef; }
.row-of-warning { background: #fdf6e7; }
table.words { table-layout: fixed; }
.words th, .words td { text-align: left; white-space: normal; vertical-align: top; overflow-wrap: anywhere; }
.init-sequence th:nth-child(3) { width: 57%; }
.init-sequence th:nth-child(2) { width: 20%; }
.others { display: grid; grid-template-columns: repeat(auto-fill, minmax(55mm, 1fr)); gap: 0 4mm; font-size: 9pt; }
.others img { max-height: 45mm; }
.quiet { color: #525c6b; }
ul { margin: 4px 0; padding-left: 18px; }
.worst-case { display: block; width: 100%; margin-top: 4px; font-size: 9px; break-inside: avoid; }
.worst-case text { fill: #525c6b; }
.worst-case .measured { fill: #b3261e; font-size: 11px; font-weight: bold; }
.worst-case .line { fill: none; stroke: #1a2029; }
.worst-case .busy { fill: #9aa3b0; }
.worst-case .arrow { fill: none; stroke: #b3261e; }
.worst-case .limit { stroke: #17693a; stroke-dasharray: 4 3; }
.worst-case .uncertainty { fill: #b3261e; opacity: 0.14; }
`;
