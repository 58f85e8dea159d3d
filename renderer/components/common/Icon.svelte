<script lang="ts" module>
  const PATHS = {
    open: 'M2 4.5V13h10.5L14.5 7H4L2 13M2 4.5V3h4l1.5 1.5H12V7',
    export: 'M8 10V2M5 5l3-3 3 3M3 9v4.5h10V9',
    compare: 'M2 3h5v10H2zM9 3h5v10H9z',
    theme: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2zM8 2v12M8 5h4.5M8 8h6M8 11h4.5',
    help: 'M5.5 6a2.5 2.5 0 1 1 3.7 2.2C8.4 8.7 8 9.2 8 10M8 12.7v.3',
    close: 'M4 4l8 8M12 4l-8 8',
    play: 'M5 3v10l8-5z',
    pause: 'M5.5 3v10M10.5 3v10',
    start: 'M4 3v10M12 3v10L6 8z',
    end: 'M12 3v10M4 3v10l6-5z',
    previous: 'M10 3 5 8l5 5',
    next: 'M6 3l5 5-5 5',
    zoomIn: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9zM10.3 10.3 14 14M5 7h4M7 5v4',
    zoomOut: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9zM10.3 10.3 14 14M5 7h4',
    turn: 'M13 8a5 5 0 1 1-2-4M11.5 1.5v3h-3',
    fit: 'M2 4v8M14 4v8M4.5 8h7M6.5 6l-2 2 2 2M9.5 6l2 2-2 2',
  };
  export type IconName = keyof typeof PATHS;
</script>

<script lang="ts">
  const { name }: { name: IconName } = $props();
</script>

<svg viewBox="0 0 16 16" aria-hidden="true"><path d={PATHS[name]} /></svg>

<style>
  svg {
    width: 15px;
    height: 15px;
    vertical-align: -3px;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.5;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
</style>
