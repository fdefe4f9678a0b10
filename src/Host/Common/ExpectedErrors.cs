using System.Data.Common;
using System.Net.Sockets;
using Aftershock.Alerting.Channels;
using Aftershock.Ingest.Sources;
using Aftershock.Models;
using MailKit;
using MailKit.Security;
using MQTTnet.Exceptions;
using Polly;

namespace Aftershock.Host.Common;

internal static class ExpectedErrors
{
    /// <summary>
    /// Whether the cause is outside the program: bad input, a file, the store or the network. The message then says enough.
    /// Any other exception is a fault of the program, and whoever reports it needs the stack trace.
    /// </summary>
    public static bool IsExpected(this Exception error) =>
        error is InvalidInputException or IOException or UnauthorizedAccessException or DbException
            or HttpRequestException or SocketException or TimeoutException or ExecutionRejectedException
            or FeedException or MalformedReplyException or DeliveryException or MqttCommunicationException
            or ProtocolException or CommandException or SslHandshakeException or AuthenticationException;
}
