"""Native charts for reports, drawn from a table's columns (`Block.column`)."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple

from openpyxl.chart import BarChart, LineChart, Reference, ScatterChart
from openpyxl.chart.marker import DataPoint, Marker
from openpyxl.chart.series_factory import SeriesFactory
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.chart.text import Text as ChartText
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Font, Paragraph, ParagraphProperties, RegularTextRun

from lsdxl.books.kit import look
from lsdxl.books.kit.look import Tone, Words
from lsdxl.text import Lang


class Axis(NamedTuple):
    title: Words = ""
    number: str = "General"
    low: float | None = None
    high: float | None = None
    log: bool = False


class Series(NamedTuple):
    """`x` holds the categories of a bar chart. `colour` is RRGGBB; by default the next of our own."""

    name: Words
    x: Reference
    y: Reference
    kind: Literal["line", "dashes", "points"] = "line"
    colour: str = ""


def _lettering(lang: Lang, size: int, bold: bool = False) -> CharacterProperties:
    font = Font(typeface=look.REPORT_FONTS[lang][0])
    return CharacterProperties(sz=size * 100, b=bold, solidFill=look.NAVY if bold else look.GREY, latin=font, ea=font)


def _title(words: Words, lang: Lang, size: int, bold: bool = False) -> Title:
    letters = _lettering(lang, size, bold)
    paragraph = Paragraph(ParagraphProperties(defRPr=letters), r=[RegularTextRun(letters, look.say(words, lang))])
    return Title(ChartText(rich=RichText(p=[paragraph])), overlay=False)


def _finish(chart: Any, lang: Lang, title: Words, x: Axis, y: Axis, *, legend: bool) -> Any:
    labels = RichText(p=[Paragraph(ParagraphProperties(defRPr=_lettering(lang, 9)), r=[])])
    chart.title, chart.roundedCorners, chart.varyColors = _title(title, lang, 11, bold=True), False, False
    chart.graphical_properties = GraphicalProperties(solidFill=look.WHITE, ln=LineProperties(solidFill=look.RULE))
    for axis, wanted in ((chart.x_axis, x), (chart.y_axis, y)):
        axis.delete, axis.txPr, axis.number_format, axis.tickLblPos = False, labels, wanted.number, "low"
        axis.numFmt.sourceLinked = False
        axis.title = _title(wanted.title, lang, 9) if wanted.title else None
        axis.scaling.min, axis.scaling.max, axis.scaling.logBase = wanted.low, wanted.high, 10 if wanted.log else None
        axis.spPr = GraphicalProperties(ln=LineProperties(solidFill=look.RULE))
        if axis.majorGridlines is not None:
            axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill=look.PALE))
    if legend:
        chart.legend.position, chart.legend.overlay, chart.legend.txPr = "b", False, labels
    else:
        chart.legend = None
    return chart


def _line(series: Series, colour: str) -> LineProperties:
    return LineProperties(w=19050, solidFill=colour, prstDash="dash" if series.kind == "dashes" else "solid")


def scatter(lang: Lang, title: Words, x: Axis, y: Axis, series: Sequence[Series]) -> Any:
    chart = ScatterChart(scatterStyle="lineMarker")
    for index, each in enumerate(series):
        colour = each.colour or look.SERIES[index % len(look.SERIES)]
        drawn = SeriesFactory(each.y, each.x, title=look.say(each.name, lang))
        if each.kind == "points":
            paint = GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour))
            drawn.marker, line = Marker("circle", 5, paint), LineProperties(noFill=True)
        else:
            drawn.marker = Marker("none")
            line = _line(each, colour)
        drawn.spPr, drawn.smooth = GraphicalProperties(ln=line), False
        chart.series.append(drawn)
    chart.x_axis.axPos = "b"
    return _finish(chart, lang, title, x, y, legend=len(series) > 1)


def bars(
    lang: Lang,
    title: Words,
    x: Axis,
    y: Axis,
    series: Sequence[Series],
    *,
    stacked: bool = False,
    lines: Sequence[Series] = (),
) -> Any:
    """`lines` are limits or targets, drawn across the bars."""
    chart = BarChart(gapWidth=60, overlap=100 if stacked else None)
    chart.grouping = "stacked" if stacked else "clustered"
    for index, each in enumerate(series):
        drawn = SeriesFactory(each.y, title=look.say(each.name, lang))
        drawn.spPr = GraphicalProperties(solidFill=each.colour or look.SERIES[index % len(look.SERIES)])
        drawn.invertIfNegative = False
        chart.series.append(drawn)
    chart.set_categories(series[0].x)
    chart.x_axis.axPos = "b"
    _finish(chart, lang, title, x, y, legend=len(series) + len(lines) > 1)
    if lines:
        over = LineChart(varyColors=False)
        over.x_axis, over.y_axis = chart.x_axis, chart.y_axis
        for each in lines:
            drawn = SeriesFactory(each.y, title=look.say(each.name, lang))
            line = _line(each, each.colour or look.TONES["bad"][0])
            drawn.marker, drawn.spPr, drawn.smooth = Marker("none"), GraphicalProperties(ln=line), False
            over.series.append(drawn)
        over.set_categories(series[0].x)
        chart += over
    return chart


def highlight(chart: Any, bars: Iterable[int], tone: Tone) -> None:
    """Colour these bars of the first series."""
    paint = GraphicalProperties(solidFill=look.TONES[tone][0])
    chart.series[0].dPt = [DataPoint(idx=index, invertIfNegative=False, spPr=paint) for index in bars]
