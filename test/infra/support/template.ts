export const resourcesOf = (template, type) =>
  Object.entries(template.Resources).filter(([, { Type }]) => Type === type);

const PSEUDO = { "AWS::Partition": "aws", "AWS::Region": "us-east-1", "AWS::AccountId": "000000000000" };

/** A template's string with its references filled in. The stack's own bucket is given the name `bucket`. */
export function resolve(template, value, bucket = "bucket") {
  if (typeof value === "string") return value;
  if (value["Fn::Join"]) {
    const [separator, parts] = value["Fn::Join"];
    return parts.map((part) => resolve(template, part, bucket)).join(separator);
  }
  const id = value.Ref ?? value["Fn::GetAtt"][0];
  if (template.Resources[id]?.Type !== "AWS::S3::Bucket") return PSEUDO[id] ?? id;
  const name = id.includes("AccessLogs") ? "access-logs" : bucket;
  return value.Ref ? name : `arn:aws:s3:::${name}`;
}

/** Every `{ action, resource }` that the role of a function allows. */
export function grantsOf(template, name, bucket) {
  const functions = resourcesOf(template, "AWS::Lambda::Function").map(([, { Properties }]) => Properties);
  const role = functions.find(({ Description }) => Description === `zerodiff ${name}`).Role["Fn::GetAtt"][0];
  const { ManagedPolicyArns, Policies } = template.Resources[role].Properties;
  if (ManagedPolicyArns || Policies) throw new Error(`${role} has policies that this check does not read`);
  return resourcesOf(template, "AWS::IAM::Policy")
    .filter(([, { Properties }]) => Properties.Roles.some(({ Ref }) => Ref === role))
    .flatMap(([, { Properties }]) => Properties.PolicyDocument.Statement)
    .flatMap(({ Effect, Condition, Action, Resource }) => {
      if (Effect !== "Allow" || Condition) throw new Error(`${role} has a statement that this check does not read`);
      const resources = [Resource].flat().map((resource) => resolve(template, resource, bucket));
      return [Action].flat().flatMap((action) => resources.map((resource) => ({ action, resource })));
    });
}

const matches = (pattern, text) =>
  new RegExp(
    `^${pattern
      .replace(/[.+^${}()|[\]\\]/g, "\\$&")
      .replaceAll("?", ".")
      .replaceAll("*", ".*")}$`,
  ).test(text);

export const allows = (grant, need) => matches(grant.action, need.action) && matches(grant.resource, need.resource);
