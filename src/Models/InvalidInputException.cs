namespace Aftershock.Models;

/// <summary>Input that cannot be used. The message names the cause and is fit to show to whoever supplied the input.</summary>
public sealed class InvalidInputException(string message, Exception? cause = null) : Exception(message, cause);
