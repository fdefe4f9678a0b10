namespace Aftershock.Alerting.Channels;

internal static class ExceptionExtensions
{
    /// <summary>
    /// Whether an exception or an inner one quotes a secret, as happens when a faulty server echoes the request. Failures are logged
    /// with their inner exceptions, so a channel throws a new exception in place of such a one.
    /// </summary>
    public static bool Reveals(this Exception error, string secret) =>
        error.Message.Contains(secret, StringComparison.OrdinalIgnoreCase) || error.InnerException?.Reveals(secret) == true;
}
