using Aftershock.Host.Storage;
using Aftershock.Models;

namespace Aftershock.Host.Api;

/// <summary>Creates the audit record of a request by a signed-in operator, and logs it once it is stored.</summary>
internal sealed partial class OperatorActionFactory(TimeProvider clock, ILogger<OperatorRoutes> logger)
{
    private const int MaxCommentLength = 1000;

    public OperatorAction Create(ActionKind kind, HttpContext http, string? comment) => comment?.Length > MaxCommentLength
        ? throw new InvalidInputException($"a comment has up to {MaxCommentLength} characters")
        : new OperatorAction(kind, http.User.Identity!.Name!, clock.GetUtcNow()) { Comment = comment };

    /// <summary>An action that overrules the monitor must give its reason.</summary>
    public OperatorAction CreateRuling(ActionKind kind, HttpContext http, string? comment) => string.IsNullOrWhiteSpace(comment)
        ? throw new InvalidInputException("give a comment that says why")
        : Create(kind, http, comment.Trim());

    public IResult Confirm(OperatorAction stored)
    {
        var target = stored.AlertId ?? stored.Office ?? stored.Region ?? stored.EventId ?? stored.MessageId;
        LogAction(logger, stored.Operator, stored.Kind, target);
        return Results.Json(stored);
    }

    [LoggerMessage(LogLevel.Information, "Operator {Name}: {Action} {Target}")]
    private static partial void LogAction(ILogger logger, string name, ActionKind action, string? target);
}
