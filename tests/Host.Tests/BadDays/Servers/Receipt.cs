namespace Aftershock.Host.Tests.BadDays;

/// <summary>One arrival of a message at a destination.</summary>
/// <param name="At">When it arrived.</param>
/// <param name="Id">The message's id.</param>
/// <param name="Message">Null in Telegram, which has only a text.</param>
internal sealed record Receipt(DateTimeOffset At, string Id, ReceivedMessage Message)
{
    public bool IsRefused { get; init; }

    public bool IsAnswerLost { get; init; }
}
