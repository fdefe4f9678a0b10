using System.Net;

namespace Aftershock.Alerting.Channels;

/// <summary>
/// A destination will never take this message, but it may take the next one. It has the base type of <see cref="DeliveryException"/>,
/// which is what the callers of a webhook or Telegram channel catch.
/// </summary>
internal sealed class MessageRefusedException(string reason, Exception? inner = null, HttpStatusCode? status = null)
    : HttpRequestException(reason, inner, status);
