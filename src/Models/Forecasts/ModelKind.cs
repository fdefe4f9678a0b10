namespace Aftershock.Models.Forecasts;

public enum ModelKind
{
    Poisson,
    Classic,
    Operational,
}
