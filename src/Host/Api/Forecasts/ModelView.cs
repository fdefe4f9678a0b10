using Aftershock.Models;
using Aftershock.Models.Etas;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Api;

internal sealed record ModelView(
    int Version,
    ModelOrigin Origin,
    int Events,
    DateTimeOffset? DataEnd,
    Dictionary<string, double> Parameters,
    Dictionary<string, double> StandardErrors,
    double B,
    ModelKind Kind,
    IReadOnlyDictionary<string, Estimate>? Terms)
{
    public static ModelView From(RegionModel model) => new(
        model.Version,
        model.Origin,
        model.Events,
        model.DataEnd,
        model.Parameters.BySymbol(),
        model.StandardErrors.BySymbol(),
        model.Magnitudes.B,
        model.Kind,
        model.Operational?.Terms);
}
