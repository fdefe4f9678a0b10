using System.Text.Json.Serialization;
using Aftershock.Host.Exercises;

namespace Aftershock.Host.Api;

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record PaceRequest(double? Speed, bool? Paused);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record WhatIfRequest(
    [property: JsonRequired] double Latitude, [property: JsonRequired] double Longitude, double Magnitude = 8, double DepthKm = 20);

/// <summary>They exist only in an exercise. Each needs a JSON body or DELETE, which another site's page cannot send unasked.</summary>
internal sealed class ExerciseRoutes(ExerciseService exercise) : IRoutes
{
    public void Map(IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup("").ProducesProblem(401).RequireAuthorization(OperatorAuthentication.LoopbackOrOperatorPolicy);
        group.MapPost("/exercise/pace", (PaceRequest request) =>
            {
                double? speed = request.Speed is { } asked ? QueryValidation.InRange("speed", asked, 1, 100_000) : null;
                exercise.Pace.Set(speed, request.Paused);
                return ExerciseView.From(exercise);
            })
            .WithSummary("Pauses or resumes the exercise, or sets its speed");
        group.MapPost("/exercise/what-if", async (WhatIfRequest request) =>
            {
                await exercise.AddWhatIfAsync(
                    QueryValidation.Place(request.Latitude, request.Longitude),
                    QueryValidation.InRange("magnitude", request.Magnitude, 3, 9.5),
                    QueryValidation.InRange("depthKm", request.DepthKm, 0, 700));
                return ExerciseView.From(exercise);
            })
            .WithSummary("Invents an earthquake now, with simulated aftershocks for a month");
        group.MapDelete("/exercise/what-if", async () =>
            {
                await exercise.WithdrawWhatIfsAsync();
                return ExerciseView.From(exercise);
            })
            .WithSummary("Takes back every invented earthquake");
    }
}
