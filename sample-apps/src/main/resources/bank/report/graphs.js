// The look of the four graphs, as ECharts options. Graphs.java chooses the points. This runs on Rhino, not in a browser.

var WIDTH = 560, HEIGHT = 350;
var INK = '#1c2530', MUTED = '#5a6675', GRID = '#e6e9ee';
var BLUE = '#1f5fa8', PALE_BLUE = '#a9c6e8', ORANGE = '#c2570c', PALE_ORANGE = '#eab38a', RED = '#b42318';

var layouts = {
  'load': function (data) {
    var top = highest(data.points.map(function (point) { return point.p90; }).concat(
        data.points.map(function (point) { return point.mean; })));
    // The model's curve may leave the graph, but should not start outside it.
    if (data.model.length) top = Math.max(top, data.model[0][1]);
    var y = linear('Response time (ms)', top * 1.2);
    var p90 = line('90th percentile', ORANGE, 2, data.points.map(function (point) {
      return {value: [point.tps, point.p90], label: {show: true, formatter: point.label, color: INK, align: 'right'}};
    }));
    var mean = line('Mean', BLUE, 2, data.points.map(function (point) { return [point.tps, point.mean]; }));
    [p90, mean].forEach(function (series) {
      series.showSymbol = true;
      series.symbol = series === p90 ? 'circle' : 'rect';
      series.symbolSize = 8;
    });
    p90.labelLayout = {hideOverlap: true};
    markLimit(p90, data.limit, y.max);
    var series = [p90, mean];
    if (data.model.length) {
      var model = line('Model, 90th percentile', MUTED, 1.5, data.model);
      model.lineStyle.type = 'dashed';
      model.z = 1;
      series.push(model);
    }
    var widest = highest(data.points.map(function (point) { return point.tps; }));
    return frame(linear('Transactions per second', widest * 1.08), y, series, !data.points.length);
  },

  'distribution': function (data) {
    var empty = !data.steps.length;
    var outline = empty ? [] : [[data.steps[0][0], 0]].concat(data.steps);
    var bars = line('', BLUE, 1, outline);
    bars.step = 'end';
    bars.areaStyle = {color: PALE_BLUE, opacity: 1};
    var x = logarithmic('Response time (ms, logarithmic)', column(outline, 0));
    if (!empty) {
      var meanFirst = data.mean.at <= data.p90.at;
      var far = Math.log(data.max.at / Math.max(data.mean.at, data.p90.at)) / Math.log(x.max / x.min) > 0.24;
      bars.markLine = marks([
        upright(data.mean, BLUE, meanFirst ? 'right' : 'left', 0),
        upright(data.p90, ORANGE, meanFirst ? 'left' : 'right', 0),
        upright(data.max, MUTED, 'center', far ? 0 : -30)
      ]);
      bars.markLine.precision = 4;
    }
    var option = frame(x, linear('Share of transactions (%)', highest(column(outline, 1)) * 1.05), [bars], empty);
    option.grid.top = 64;
    return option;
  },

  'throughput': function (data) {
    return overTime(data, linear('Transactions per second', highest(column(data.each, 1)) * 1.15), [
      line('Running average, ' + data.window, BLUE, 2.2, data.running),
      line('Each ' + data.slice, PALE_BLUE, 1, data.each)
    ]);
  },

  'response-time': function (data) {
    var times = column(data.each, 1).concat(column(data.p90, 1));
    var usual = column(data.p90, 1).sort(function (a, b) { return a - b; })[data.p90.length >> 1];
    // On a linear scale, a cold start or a stall would flatten all the rest.
    var y = highest(times) > 5 * usual
        ? logarithmic('Response time (ms, logarithmic)', times)
        : linear('Response time (ms)', highest(times) * 1.05);
    var series = [
      line('Running mean, ' + data.window, BLUE, 2.2, withGaps(data.running)),
      line('Mean of each ' + data.slice, PALE_BLUE, 1, withGaps(data.each)),
      line('90% of each ' + data.slice, PALE_ORANGE, 1, withGaps(data.p90))
    ];
    markLimit(series[0], data.limit, y.max);
    return overTime(data, y, series);
  }
};

function draw(layout, title, json) {
  var chart = echarts.init(null, null, {renderer: 'svg', ssr: true, width: WIDTH, height: HEIGHT});
  try {
    chart.setOption(layouts[layout](JSON.parse(json)));
    return chart.renderToSVGString()
        .replace(/^<svg[^>]*>/, '<svg xmlns="http://www.w3.org/2000/svg" role="img" width="' + WIDTH + '" height="'
            + HEIGHT + '" viewBox="0 0 ' + WIDTH + ' ' + HEIGHT + '"><title>' + title + '</title>')
        // Ids must differ among the graphs of a page, and be the same each time that a result is drawn.
        .replace(/\bzr\d+-/g, layout + '-');
  } finally {
    chart.dispose();
  }
}

function frame(x, y, series, empty) {
  x.nameGap = 28;
  y.nameGap = 52;
  var named = series.filter(function (one) { return one.name; });
  return {
    animation: false,
    backgroundColor: '#fff',
    textStyle: {fontFamily: 'Helvetica, Arial, sans-serif', color: MUTED},
    title: {
      show: empty, text: 'Nothing committed', left: 'center', top: 'middle', textStyle: {color: MUTED, fontSize: 14}
    },
    grid: {left: 70, right: 26, top: 40, bottom: 48},
    legend: {
      data: named.map(function (one) { return one.name; }),
      top: 4, left: 60, itemGap: 18, itemWidth: 16, itemHeight: 3, icon: 'rect', textStyle: {color: INK}
    },
    xAxis: x,
    yAxis: y,
    series: series
  };
}

function overTime(data, y, series) {
  var unit = data.end > 180 ? 60 : 1;
  series.forEach(function (one) {
    one.data = one.data.map(function (point) { return [point[0] / unit, point[1]]; });
  });
  series[0].z = 3;
  if (data.warmUp > 0) {
    series[1].markArea = {
      silent: true,
      itemStyle: {color: MUTED, opacity: 0.1},
      label: {position: 'insideTopLeft', color: MUTED, fontSize: 11, opacity: 1},
      data: [[{name: 'warm-up', xAxis: 0}, {xAxis: data.warmUp / unit}]]
    };
  }
  var x = linear(unit === 60 ? 'Minutes from the start' : 'Seconds from the start', data.end / unit);
  x.axisLabel.showMaxLabel = x.max === data.end / unit;
  x.max = data.end / unit;
  return frame(x, y, series, !series[1].data.some(function (point) { return point[1] > 0; }));
}

function line(name, color, width, points) {
  return {type: 'line', name: name, color: color, lineStyle: {width: width}, showSymbol: false, data: points};
}

function axis(type, name, min, max) {
  return {
    type: type, name: name, nameLocation: 'middle', min: min, max: max,
    axisLine: {show: true, onZero: false, lineStyle: {color: MUTED}},
    axisTick: {show: true},
    axisLabel: {color: MUTED},
    splitLine: {lineStyle: {color: GRID}}
  };
}

// From zero, to the first round number that is high enough.
function linear(name, top) {
  if (!(top > 0)) top = 1;
  var step = echarts.number.nice(top / 7, false);
  var option = axis('value', name, 0, echarts.number.round(Math.ceil(top / step) * step));
  option.interval = step;
  return option;
}

// Over whole powers of ten.
function logarithmic(name, values) {
  var powers = values.filter(function (value) { return value > 0; })
      .map(function (value) { return Math.log(value) / Math.LN10; });
  var low = powers.length ? Math.floor(Math.min.apply(null, powers) + 1e-9) : 0;
  var high = Math.max(low + 1, powers.length ? Math.ceil(Math.max.apply(null, powers) - 1e-9) : 0);
  var option = axis('log', name, Math.pow(10, low), Math.pow(10, high));
  option.minorTick = {show: true, splitNumber: 9};
  return option;
}

function marks(lines) {
  return {silent: true, symbol: 'none', data: lines};
}

function markLimit(series, limit, top) {
  if (limit > top) return;
  series.markLine = marks([{
    yAxis: limit,
    lineStyle: {color: RED, type: 'dashed'},
    label: {formatter: 'limit for 90%', position: 'insideEndTop', color: RED}
  }]);
}

function upright(mark, color, align, lift) {
  return {
    xAxis: mark.at,
    lineStyle: {color: color, type: 'solid', width: 1.5},
    label: {formatter: mark.label, color: color, align: align, padding: [0, 3], lineHeight: 14, distance: 4 - lift}
  };
}

function withGaps(points) {
  return points.map(function (point) { return [point[0], point[1] > 0 ? point[1] : null]; });
}

function column(points, index) {
  return points.map(function (point) { return point[index]; });
}

function highest(values) {
  return values.reduce(function (a, b) { return Math.max(a, b); }, 0);
}
