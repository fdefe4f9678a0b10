namespace Aftershock.Alerting.Channels;

/// <summary>A destination has refused a message. It may have said how long to wait before the next attempt.</summary>
internal sealed class DeliveryException(string reason, TimeSpan? retryAfter) : HttpRequestException(reason)
{
    public TimeSpan? RetryAfter => retryAfter;
}
