namespace Aftershock.Alerting.Wording;

public enum Language
{
    Id,
    En,
}
