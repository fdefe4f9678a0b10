import { expect, test } from "vitest";
import { parseOutline } from "./parseOutline";

test.each([
  "119.8,-0.1, 119.9,-1.5; 120 −1.5",
  "[[119.8, -0.1], [119.9, -1.5], [120, -1.5]]",
  '{"bbox":[1,2,3,4],"type":"Polygon","coordinates":[[[119.8,-0.1,5],[119.9,-1.5,5],[120,-1.5,20]]],"id":[7,8]}',
])("the corners are read from %s", (text) => {
  expect(parseOutline(text)).toEqual([
    [119.8, -0.1],
    [119.9, -1.5],
    [120, -1.5],
  ]);
});
