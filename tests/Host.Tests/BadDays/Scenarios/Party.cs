namespace Aftershock.Host.Tests.BadDays;

/// <summary>Who publishes a report, or suffers a fault.</summary>
internal enum Party
{
    Usgs,
    Fdsn,
    Bmkg,
    WestWebhook,
    EastWebhook,
    Telegram,
    Monitor,
}
