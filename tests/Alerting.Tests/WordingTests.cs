using Aftershock.Alerting.Cap;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Wording;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Alerting.Tests;

public class WordingTests
{
    internal const string Markup = "<b>\"Palu\" & {{ co }}</b>";
    internal static readonly MessageWriter Writer = new(new Templates(), new Uri("https://map.example/"), "BMKG");
    internal static readonly Phrases English = new(Language.En, TimeZoneInfo.Utc);
    internal static readonly AlertMessage HostileMessage =
        new Timeline().Quake("main", 7.5).Single() with
        {
            Towns = [new NearbyTown($"{Markup}\r\nBcc: x@example.org\n---\n\u0001", 23, "NW")],
        };

    private static readonly Phrases Indonesian = new(Language.Id, TimeZoneInfo.CreateCustomTimeZone("WITA", TimeSpan.FromHours(8), "", ""));

    [Theory]
    [InlineData(0.999, "more than 95%", "lebih dari 95%")]
    [InlineData(0.674, "about 65%", "sekitar 65%")]
    [InlineData(0.043, "about 4%", "sekitar 4%")]
    [InlineData(0.00026, "about 1 in 4,000", "sekitar 1 dari 4.000")]
    [InlineData(0, "less than 1 in 10,000", "kurang dari 1 dari 10.000")]
    public void A_probability_is_rounded_and_never_certain(double probability, string english, string indonesian) =>
        Assert.Equal((english, indonesian), (English.FormatProbability(probability), Indonesian.FormatProbability(probability)));

    [Fact]
    public void A_message_says_where_how_likely_for_how_long_and_what_to_do()
    {
        var time = Synthetic.Time("2018-08-05T11:46:38");
        var message = HostileMessage with { IssuedAt = time, Probability = 0.67, Regencies = [new NamedDistrict("52.08", "Lombok Utara")] };
        var text = Writer.Write(message, Indonesian, time.AddHours(2));
        string[] phrases =
        [
            "M5,0 atau lebih dalam 24 jam ke depan (hingga 6 Agu 2018 pukul 19.46 WITA): sekitar 65%. Biasanya sekitar 1 dari",
            "radius 50 km", "Dipicu oleh gempa M7,5", "Lombok Utara", "terlambat",
        ];

        Assert.Equal($"Peluang gempa SANGAT TINGGI: 23 km barat laut {Markup} Bcc: x@example.org ---", text.Headline);
        Assert.All(phrases, phrase => Assert.Contains(phrase, text.Description));
        Assert.StartsWith("Yang perlu dilakukan", text.Instruction);
        Assert.All(
            ["Pembaruan berikutnya", "https://map.example/?alert=", "bukan peringatan tsunami", "BMKG"],
            x => Assert.Contains(x, text.Footer));
    }

    [Fact]
    public void An_operators_template_cannot_drop_the_exercise_mark_or_lose_the_message()
    {
        var own = new Templates(
            new Dictionary<string, string> { ["alert.en.liquid"] = "Quake {{ level }}\n{{ chance }}", ["alert.id.liquid"] = "" });
        var writer = Writer with { Templates = own };
        var message = HostileMessage with { Exercise = true, Probability = 0.5 };

        Assert.Equal("[EXERCISE] Quake very high\n\nEXERCISE. This is not real.\nabout 50%", writer.Write(message, English).ToString());
        Assert.StartsWith("[LATIHAN] Peluang gempa", writer.Write(message, Indonesian).Headline);
        Assert.Throws<InvalidInputException>(() => new Templates(new Dictionary<string, string> { ["alert.en.liquid"] = "{% if %}" }));
    }

    [Theory]
    [InlineData(121)]
    [InlineData(180)]
    public void Every_message_of_an_alerts_life_is_valid_cap_and_names_stay_text(double border)
    {
        var timeline = new Timeline(border: border);
        timeline.Quake("false", 7, longitude: border - 0.1);
        timeline.Withdraw("false");
        timeline.Wait(1);
        timeline.Quake("main", 7.5, longitude: border - 0.1);
        timeline.Wait(24 * 30);
        var messages = timeline.Messages.ConvertAll(x => x with { Towns = HostileMessage.Towns });
        var cap = new CapWriter(new CapSender("x@example.org", "A & B", [Language.Id, Language.En], TimeZoneInfo.Utc), Writer);
        var alerts = CapRules.Check(
            messages.Select((x, i) => cap.Write(x, messages[..i].FindAll(earlier => earlier.AlertId == x.AlertId))));

        Assert.Equal(["Alert", "Cancel", "Alert", "Update"], alerts.Take(4).Select(x => CapRules.Text(x, "msgType")));
        Assert.Equal("AllClear", alerts[^1].Descendants(CapRules.Cap + "responseType").First().Value);
        Assert.Contains(Markup, alerts[0].Descendants(CapRules.Cap + "headline").First().Value);
    }
}
