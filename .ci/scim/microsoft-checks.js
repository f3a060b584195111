// What Microsoft's collection expects of a reply besides its status, by the name of the request.
// A name that comes twice with different expectations has a check for each time.

const mentions = (word) => (reply) => reply.text.includes(word);
const lacks = (word) => (reply) => !reply.text.includes(word);
const finds = (total) => (reply) => reply.body.totalResults === total;
const isEmptyList = ({ body }) => Array.isArray(body.Resources) && body.Resources.length === 0;

export const BODY_CHECKS = {
  "Get ResourceTypes": ({ body }) => body.Resources[0].endpoint === "/Users",
  "Get Schemas": mentions("User Account"),
  "Get user1": ({ body, ids }) => body.id === ids.id1,
  "Get user2": ({ body, ids }) => body.id === ids.id2,
  "Get User Attributes": ({ text, ids }) => text.includes(ids.id1),
  "Get User Filters": ({ text, ids }) => text.includes(ids.id1),
  "Get User1 Check Patch": ({ body, ids }) => body.id === ids.id1 && body.userName === "ryan3",
  "Get user2 Check replace": ({ body }) => body.name.formatted === "NewName",
  "Validate group 3": ({ body, text, ids }) => body.id === ids.groupid3 && text.includes(ids.id3),
  "Get group by id": [
    ({ body, text, ids }) => body.id === ids.groupid && text.includes("new User"),
    ({ body, text, ids }) => body.id === ids.groupid && !text.includes("new User"),
  ],
  "Get user attributes": mentions("emailName357"),
  "Get user via attributes filter": mentions("emailName357"),
  'Post user "OMalley"': ({ body }) => body.userName === "OMalley" && body.active === true,
  'Post emp1 with string "True"': ({ body }) => body.active === true,
  "Get all users": [({ body, text }) => body.totalResults === 2 && text.includes("OMalley"), isEmptyList],
  "Post emp3 exists": mentions("detail"),
  "Post emp3 exists try again": mentions("detail"),
  "Put a user misspelled attribute": lacks("Addresses"),
  "get user1": ({ body }) => body.userName === "newusername" && body.active === false,
  "Put a user OMalley": ({ body, text }) =>
    body.userName === "OMalley" && body.active === false && text.includes("Germany"),
  Paginate: ({ body }) => body.totalResults === 5 && body.itemsPerPage === 2,
  "get user attributes": finds(5),
  "filter eq and (val or val)": finds(4),
  "filter starts with": finds(1),
  "filter greater than": finds(5),
  "group put": ({ body }) => body.displayName === "Tiffany Ortiz",
  "Get all groups": isEmptyList,
};
