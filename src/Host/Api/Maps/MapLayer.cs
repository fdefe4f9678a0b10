namespace Aftershock.Host.Api;

internal enum MapLayer
{
    Probability,
    Ratio,
    Background,
    Clustering,
    LongTerm,
    Shaking,
    Hazard,
}
