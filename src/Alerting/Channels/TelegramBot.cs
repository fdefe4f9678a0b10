namespace Aftershock.Alerting.Channels;

/// <summary>A Telegram bot. It is a class, so that no record prints its token.</summary>
public sealed class TelegramBot(Uri url, string token)
{
    public static readonly Uri DefaultUrl = new("https://api.telegram.org");

    public Uri Url => url;

    internal Uri SendMessage => new($"{url.AbsoluteUri.TrimEnd('/')}/bot{token}/sendMessage");

    internal bool IsRevealedBy(Exception error) => error.Reveals(token);

    internal string Redact(string text) => text.Replace(token, "…", StringComparison.Ordinal);
}
