require("./tour.cjs")(require, "by-require.limn");
