namespace Aftershock.Alerting.Rules;

public enum AlertLevel
{
    Elevated,
    High,
    VeryHigh,
}
