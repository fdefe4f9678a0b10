using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Notices;
using Aftershock.Host.Reports;
using Aftershock.Models.Geography;
using ScottPlot;

namespace Aftershock.Host.Alerts;

/// <summary>Draws a message's map for e-mail, once however many offices get it.</summary>
internal sealed partial class AlertMapRenderer(ILogger<AlertMapRenderer> logger)
{
    private const double MarginKm = 150;

    private readonly Lock _lock = new();
    private (string Id, byte[]? Png) _last = ("", null);

    /// <summary>
    /// Null if the message has no place or is a cancellation, or this machine cannot draw: the words must go out all the same.
    /// </summary>
    public byte[]? Render(IMessage message)
    {
        lock (_lock)
        {
            try
            {
                if (_last.Id != message.Id)
                {
                    _last = (message.Id, Draw(message));
                }

                return _last.Png;
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                LogNotDrawn(logger, error, message.Id, error.Message);
                return null;
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "The message {Id} is sent without its map: {Reason}")]
    private static partial void LogNotDrawn(ILogger logger, Exception error, string id, string reason);

    private static byte[]? Draw(IMessage message) => message switch
    {
        // A map would show what was taken back as if it had happened.
        AlertMessage { Kind: AlertKind.Cancelled } or Notice { Kind: NoticeKind.Cancelled } => null,
        AlertMessage alert => Draw(
            [.. alert.Polygons().Select(rings => rings[0])],
            [.. alert.Earthquakes.Select(x => (new GeoPoint(x.Latitude, x.Longitude), x.Magnitude))],
            alert.Kind is AlertKind.Raised or AlertKind.Updated ? Charts.Orange : Charts.Grey),
        Notice notice => Draw([], [(new GeoPoint(notice.Latitude, notice.Longitude), notice.Magnitude)], Charts.Orange),
        _ => null,
    };

    private static byte[] Draw(List<GeoPoint[]> outlines, List<(GeoPoint Place, double Magnitude)> earthquakes, Color colour)
    {
        var places = outlines.SelectMany(ring => ring).Concat(earthquakes.Select(x => x.Place));
        var box = GeoBox.Around(places.Select(p => new GeoBox(p.Longitude, p.Latitude, p.Longitude, p.Latitude))).Expand(MarginKm);
        var region = Region.FromBox("map", box.West, box.South, box.East > 360 ? box.East - 360 : box.East, box.North);
        var map = new MapCharts(region) { IsForPhone = true };
        return map.Draw("map", "", plot =>
        {
            foreach (var outline in outlines)
            {
                var area = plot.Add.Polygon([.. outline.Select(map.Position).Select(p => new Coordinates(p.X, p.Y))]);
                area.FillColor = colour.WithAlpha(0.3);
                area.LineColor = colour;
                area.LineWidth = 1.5f;
            }

            foreach (var (place, magnitude) in earthquakes)
            {
                var (x, y) = map.Position(place);
                plot.Add.Marker(x, y, MarkerShape.FilledDiamond, 16, Charts.Orange.Darken(0.3));
                var label = plot.Add.Text(FormattableString.Invariant($"M{magnitude:0.0}"), x, y);
                label.LabelFontSize = 15;
                label.LabelFontColor = Charts.Ink;
                label.LabelAlignment = Alignment.LowerCenter;
                label.OffsetY = -9;
            }
        }).Png;
    }
}
